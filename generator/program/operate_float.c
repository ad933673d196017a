/* Operations on floats. */
#define LANE "lanes/scalar_float.h"
#define OPERATE operate_float

#include "program/operate_lane.h"
