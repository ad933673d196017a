/* Exponentials and real powers, by the method that suits the lane. Both have the same bounds. */
#include "lane.h"

#include LANE_POWER
