/* One coarse pass over a fixed-point domain, before any table is tried. It guides the choice of
 * regions, finds requests that cannot be met, and bounds the function where it is flat. */
#ifndef FROBGEN_PLAN_FIXED_SCAN_H
#define FROBGEN_PLAN_FIXED_SCAN_H

#include "plan/fixed/index.h"
#include "plan/table/piece.h"

/* Ends the remedy for a value that does not fit its format. */
#define FIXED_OR_SATURATE "; or clamp the results with saturate = true"

/* An input at which the domain is cut into segments: an end, or one where pieces must be much
 * narrower than elsewhere, as they must near a singular point. */
typedef struct {
    slong x;
    slong gap; /* pieces may shrink toward a focus this many steps beyond it; negative if none */
} breakpoint;

/* The function lies in `values` at each of the inputs, once it is clamped to an output that
 * saturates. Neighbours that saturate at the same limit are one range. */
typedef struct {
    fixed_inputs inputs;
    interval values;
} scanned_range;

/* The first pieces that were opened for one job. Each division of a domain asks for many again. */
typedef struct {
    const job *work;
    piece *pieces;
    slong count;
} piece_cache;

typedef struct {
    const span_of_domain *domain;
    piece_cache *opened;
    scanned_range *ranges; /* rising */
    slong range_count;
    /* At each end, the inputs that plan/fixed/flat.h found, but for a special one; maybe none. */
    fixed_inputs flats[2];
    breakpoint *breakpoints; /* rising, with the ends of the other inputs first and last */
    slong breakpoint_count;
    bound peak; /* the largest |y| that was seen, likewise clamped */
    bound peak_at;
} fixed_scan;

/* Refuses a result that has no limit, or that oscillates too often for any table. Unless the output
 * saturates, it also refuses an infinite limit, and stops early at a value that no format holds. */
status fixed_scan_domain(fixed_scan *out, const job *work, const span_of_domain *domain);

/* The breakpoints of some of the domain's inputs, as if there were no others. */
status fixed_scan_part(fixed_scan *out, const job *work, const span_of_domain *domain,
                       fixed_inputs inputs);

/* An interval that holds the function at all these inputs. False if the scan left one of them out.
 */
bool fixed_scan_values(interval *out, const fixed_scan *seen, fixed_inputs inputs);

/* Whether the output saturates, and these values are just one of its limits. */
bool fixed_is_saturated(const job *work, interval values);

status fixed_refuse_pieces(const job *work);

#endif
