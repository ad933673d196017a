/* One float, in portable C. */
#include "../float.h"

#define SUFFIX f32

#include "scalar.h"
