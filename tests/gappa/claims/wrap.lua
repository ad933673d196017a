-- wrap, for |a| < 2^p: it takes off an even number, exactly. Its `rounder` has the sign of a.

---@param lane gappa.Lane
return function(lane)
  local bound = lane:bound("WRAP")
  for _, sign in ipairs({ "", "-" }) do
    -- Gappa sees that a - 0 is exact only if the 0 is written out.
    for _, is_small in ipairs({ true, false }) do
      lane:claim({
        of = "wrap",
        case = ("%sa %s 1"):format(sign, is_small and "<" or ">="),
        with = { sign = sign, is_small = is_small, bound = bound },
        replace = { rounder = sign .. "limit", even = is_small and "0" or nil },
        exact = { "(a + rounder) - rounder", "a - even" },
        given = [[ ${sign}a in ${is_small and "[0, ${1 - u}]" or "[1, ${2 ^ p - 1}]"} ]],
        show = [[
          `(a + rounder) - rounder` - even in [0, 0] /\ fixed<1, ne>(even) - even in [0, 0] /\
          |`a - even`| <= 1 /\ |`a - even` - (a - even)| <= ${bound.absolute}
        ]],
        hints = is_small and "`a - even` -> a;"
          or "`a - even` -> -(`a + rounder` - (a + rounder));",
      })
    end
  end
end
