-- The directions of a walk along a family's path, which the plain and the careful code share.

---Adds to `values` how a walk sets out, and knows that it has arrived. It stops at the table's end
---whatever x is.
---@param values table<string, string|integer> with the table's name as `path`
---@param route frobgen.Route|frobgen.CarefulRoute
return function(values, route)
  local left, right = route.left_count, #route.legs - route.left_count
  local stop = values.path .. "[segment].end"
  local up = ("segment == %d || x <= %s"):format(#route.legs - 1, stop)
  local down = "segment == 0 || x >= " .. stop
  values.leg_count, values.longest = #route.legs, math.max(left, right)
  if left > 0 and right > 0 then
    values.way = ("x > %s ? 1 : -1"):format(route.served.high.c)
    values.first_segment = ("direction > 0 ? %d : %d"):format(left, left - 1)
    values.holds = ("direction > 0 ? %s : %s"):format(up, down)
  else
    values.way = right > 0 and 1 or -1
    values.first_segment = right > 0 and 0 or left - 1
    values.holds = right > 0 and up or down
  end
end
