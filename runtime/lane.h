/* Chooses the lane when a piece is compiled where it stands: -DLANE='"lanes/avx2_float.h"'. */
#ifndef FROBGEN_RUNTIME_LANE_H
#define FROBGEN_RUNTIME_LANE_H

#ifndef LANE
#define LANE "lanes/scalar_double.h"
#endif
#include "storage.h"
#include LANE

#endif
