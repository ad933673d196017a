/* Operations on floats. */
#define LANE "lanes/scalar_float.h"
#define OPERATE operate_float

#include "kernel/operate_lane.h"
