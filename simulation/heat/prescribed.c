/* Fluxes that the case gives. */
#include "base/vector.h"
#include "cutting/chip.h"
#include "simulation/heat/exposure.h"
#include "simulation/heat/heat_model.h"

static uint64_t no_label(const void *context, const double point[2]) {
    (void)context, (void)point;
    return 0;
}

/* The length (m) that the contact has on the face up to a distance from the edge, on average. */
static double length_on_face(const Case *spec, const CutModel *cut_model, double distance) {
    g_autoptr(GArray) shares = engagement_shares(&cut_model->engagement, &spec->geometry.outline,
                                                 distance, no_label, NULL);
    return shares->len ? distance * g_array_index(shares, Share, 0).share : 0;
}

/* A flux is given for each unit of area, so what has no face under it brings no heat. */
static double strip_power(const Case *spec, const CutModel *cut_model, int strip) {
    const Chip *chip = &cut_model->chip;
    double from = chip->contact_length * strip_start(strip, cut_model->strips),
           to = chip->contact_length * strip_start(strip + 1, cut_model->strips), share = 1;
    if (cut_model->on_face < 0.999)
        share = (length_on_face(spec, cut_model, to) - length_on_face(spec, cut_model, from)) /
                (to - from);
    return share * chip->width * curve_integral(spec->heat.rake_flux, from, to);
}

static bool analyse(const Case *spec, CutModel *cut_model, Warnings *warnings, Error *error) {
    const Cut *cut = &spec->cut;
    Chip *chip = &cut_model->chip;
    *chip = chip_measured(cut, &cut_model->engagement);
    if (isnan(chip->contact_length) && !chip_by_laws(cut, chip, warnings, error)) return false;
    double wanted = chip->contact_length;
    chip->contact_length =
        engagement_longest_path(&cut_model->engagement, &spec->geometry.outline, wanted);
    if (!(chip->contact_length > 0))
        return error_key(error, "cut.contact_length", "the rake contact has no length on the face");
    g_array_unref(exposure_find(spec, cut_model, NULL));
    double share = cut_model->on_face * chip->contact_length / wanted;
    if (share < 0.98)
        warn_measured(
            warnings, WARNING_OUTSIDE_MODEL, "rake_contact", 1 - share,
            "only %.3g mm2 of the rake contact, which is %g mm long, lie on the face; the "
            "flux beyond that is left out",
            share * wanted * chip->width / square(MM), wanted / MM);

    if (spec->heat.rake_flux->count > 1) cut_model->strips = spec->heat.strips;
    cut_model->forces = (Forces){cut->cutting_force, cut->thrust_force, NAN, NAN, NAN};
    cut_model->partition.power[RAKE] = 0;
    for (int i = 0; i < cut_model->strips; i++)
        cut_model->partition.power[RAKE] += strip_power(spec, cut_model, i);
    cut_model->partition.power[FLANK] = chip->width * cut->flank_wear * spec->heat.flank_flux;
    return true;
}

static bool load(const ContactSite *site, LaidContacts *contacts, Error *error) {
    if (!heat_load_partition(site, contacts, error)) return false;
    for (int i = 0, strips = site->cut_model->strips; strips > 1 && i < strips; i++)
        contacts->all.power[i] = strip_power(site->spec, site->cut_model, i);
    return true;
}

const HeatModel heat_prescribed = {.analyse = analyse, .load = load};
