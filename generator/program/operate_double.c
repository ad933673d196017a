/* Operations on doubles. */
#define LANE "lanes/scalar_double.h"
#define OPERATE operate_double

#include "program/operate_lane.h"
