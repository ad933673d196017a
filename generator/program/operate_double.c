/* Operations on doubles. */
#define LANE "lanes/scalar_double.h"
#define OPERATE operate_double
#define DRIFT drift_double

#include "program/operate_lane.h"
