#include "cli/progress.h"

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

static gint64 started, shown; /* microseconds */
static bool line_is_open;

static char *duration_text(double seconds) {
    if (seconds < 90) return g_strdup_printf("%.0f s", seconds);
    return seconds < 5400 ? g_strdup_printf("%.0f min", seconds / 60)
                          : g_strdup_printf("%.1f h", seconds / 3600);
}

void progress_show(int done, int resumed, int total) {
    gint64 now = g_get_monotonic_time();
    bool terminal = isatty(STDERR_FILENO), first = !started;
    if (first) started = now;
    if (first && resumed)
        fprintf(stderr, "resuming: %d of %d runs are already done\n", resumed, total);
    /* In a log the lines grow sparser, so that a long study leaves a short log. */
    gint64 interval =
        terminal ? G_USEC_PER_SEC / 10
                 : CLAMP((now - started) / 5, G_USEC_PER_SEC, (gint64)600 * G_USEC_PER_SEC);
    if (!first && done < total && now - shown < interval) return;
    shown = now;
    double spent = (double)(now - started) / G_USEC_PER_SEC;
    g_autofree char *time = duration_text(
        done == total || done == resumed ? spent : spent * (total - done) / (done - resumed));
    fprintf(stderr, "%s%d of %d runs", terminal ? "\r\033[K" : "", done, total);
    if (done > resumed) fprintf(stderr, done == total ? " in %s" : ", about %s left", time);
    line_is_open = terminal;
    if (!terminal) fputc('\n', stderr);
}

void progress_end(void) {
    if (line_is_open) fputs("\r\033[K", stderr);
    line_is_open = false;
}
