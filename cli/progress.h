/* A study's progress on standard error: one changing line on a terminal, plain lines in a log. */
#pragma once

/* A `Job.progress`. */
void progress_show(int done, int resumed, int total);

/* Ends the changing line, if there is one. */
void progress_end(void);
