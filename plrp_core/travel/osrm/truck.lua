-- OSRM's car profile, kept off the streets that a collection truck may not use.
package.path = os.getenv("PLRP_OSRM_PROFILES") .. "/?.lua;" .. package.path

local vehicle = require("car")
local car_setup = vehicle.setup

function vehicle.setup()
  local profile = car_setup()
  profile.vehicle_height = 3.5 -- m
  profile.vehicle_width = 2.5 -- m
  profile.vehicle_length = 9 -- m
  profile.vehicle_weight = 18000 -- kg
  profile.vehicle_max_speed = 80 -- km/h
  -- A table prices each drive alone, so a truck may leave a stop in either direction.
  profile.properties.continue_straight_at_waypoint = false
  return profile
end

return vehicle
