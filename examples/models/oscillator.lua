-- A module for damped.lua: a mass on a spring, let go from rest at x = 1.

---@param damping number|string the damping ratio; 1 is critical
---@return table fields
return function(damping)
  return {
    equation  = "x'' + 2*zeta*x' + x = 0",
    variable  = "t",
    constants = { zeta = damping },
    initial   = { 1, 0 },
  }
end
