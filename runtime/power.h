/* Real powers, by the method that suits the lane. Both have the same bound. */
#include "lane.h"

#include LANE_POWER
