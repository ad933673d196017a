/* One double, in portable C. */
#include "../double.h"

#define SUFFIX f64

#include "scalar.h"
