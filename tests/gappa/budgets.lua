-- Bounds that one claim shows and another assumes.
return {
  -- log_near_one errs by at most relative*u*|S| + steps*step, where |S| <= radius.
  log_near_one = { relative = 0.0215, steps = 15, radius = 0.1716 },

  -- log errs by at most u*(absolute + relative*|log(a)|).
  log = { absolute = 0.0037, relative = { float = 0.000017, double = 1e-11 } },

  -- For a = m*2^k, the lo of short_log is at most size[1] + size[2]*|k|, and its result errs by at
  -- most u*(error[1] + error[2]*|k|).
  short_log = { size = { 0.000161, 1.43e-6 }, error = { 0.0016, 3.6e-6 } },

  -- times_exp errs by at most series*u, or with the table by (table + per_lo*|b.lo|)*u for
  -- |b.lo| <= long_lo, and by table*u for |b.lo| <= short_lo. These errors are relative.
  times_exp = { series = 0.12, table = 0.1, per_lo = 4, short_lo = 0.0039, long_lo = 0.17 },
}
