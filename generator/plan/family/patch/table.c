/* Decides whether a table is of y or of a root of it. */
#include "plan/family/patch/table.h"

#include "plan/family/allowed.h"
#include "plan/family/lower.h"
#include "plan/family/patch/tiling.h"

enum {
    BITS_A_BLOCK = 11, /* of the tolerance */
    SPARE_BITS = 3,    /* of the type, beyond the tolerance: with fewer, rounding takes it all */
    MOST_SQUARINGS = 5,
    ROOT_SPARE_BITS = 4, /* each squaring doubles the rounding errors, which need this many */
    /* Times, in sixteenths of that of a patch. */
    ROOT_COST = 2,
    SERIES_COST = 128,
    BYTES_A_COST = 8192 /* a larger table misses the cache more */
};

slong patch_column_parts(const patch_column *column) {
    slong parts = 1;
    for (slong i = 0; i < column->patch_count; i++) {
        parts = FLINT_MAX(parts, CELLS / column->patches[i].part.count);
    }
    return parts;
}

slong patch_table_bytes(const patch_table *patches) {
    const patch_programs *own = &patches->programs;
    return patches->patch_count * own->whole->type->bytes *
           (patch_size(own->blocks) + 2 * (slong)SIDES);
}

/* The share of the inputs that have no patch. */
static bound left_over(const patch_area *all, const patch_table *patches) {
    bound width = bound_si(0);
    for (slong i = 0; i < patches->column_count; i++) {
        if (patches->columns[i].patch_count == 0) {
            width =
                up_add(width, box_width(interval_clamp(patches->columns[i].inputs, all->inputs)));
        }
    }
    return up_div(width, box_width(all->inputs));
}

/* The mean time beyond that of a patch, for x that are spread evenly. */
static bound cost_of(const patch_area *all, const patch_table *patches) {
    const slong own = patches->programs.form.squarings > 0 ? ROOT_COST : 0;
    const bound misses = up_div(bound_si(patch_table_bytes(patches)), bound_si(BYTES_A_COST));
    return up_add(up_add(up_mul(left_over(all, patches), bound_si(SERIES_COST)), misses),
                  bound_si(own));
}

static patch_table cheaper_table(pool *memory, pool *scratch, const patch_area *all, slong bits) {
    const slong blocks = (bits + BITS_A_BLOCK - 1) / BITS_A_BLOCK;
    const survey values = survey_family(scratch, all);
    const patch_table plain = patch_tiling(memory, all, &values, blocks);
    const slong squarings =
        FLINT_MIN(all->wanted->type->precision - bits - ROOT_SPARE_BITS, MOST_SQUARINGS);
    if (values.tile_count == 0 || squarings < 1 ||
        !bound_less(bound_si(ROOT_COST), cost_of(all, &plain))) {
        return plain;
    }
    const survey roots = survey_root(scratch, all, &values, squarings);
    if (roots.tile_count == 0) {
        return plain;
    }
    const patch_table other = patch_tiling(memory, all, &roots, blocks);
    return bound_less(cost_of(all, &other), cost_of(all, &plain)) ? other : plain;
}

/* The bits of the tolerance's tightest part. If that is beyond a table, the other of `rel` and
 * `abs` may allow one by itself. */
static slong bits_of(const request *wanted, slong most) {
    const slong bits = 1 - bound_exponent(tolerance_tightest(wanted));
    const bound at_one = bound_min(tolerance_allowed(wanted, bound_si(1)), bound_2exp(-4));
    return bits <= most ? bits : 1 - bound_exponent(at_one);
}

const patch_table *patch_table_plan(pool *memory, const family *f, family_source *source) {
    const slong most_bits = f->wanted->type->precision - SPARE_BITS;
    const slong bits = bits_of(f->wanted, most_bits);
    pool scratch;
    pool_init(&scratch);
    patch_table *out = POOL_NEW(memory, patch_table, 1);
    patch_area all = {0};
    if (bits <= most_bits && area_open(&all, memory, &scratch, f, source, bits)) {
        *out = cheaper_table(memory, &scratch, &all, bits);
        out->cell_number = all.cell_number;
        out->density = all.density;
    }
    pool_clear(&scratch);
    return out->patch_count > 0 && bound_less(left_over(&all, out), bound_2exp(-1)) ? out : NULL;
}
