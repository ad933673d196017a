/* Every piece that paste.lua can paste for floating point. */
#include "lane.h"

#include "bits.h"
#include "components.h"
#include "log.h"
#include "pair_exp.h"
#include "power.h"
#include "product.h"
#include "sin_pi.h"
#include "sqrt.h"
#include "sum.h"
#include "term.h"
#include "trig.h"

#include LANE_BATCH

#if WIDTH == 1
#include "scalar/careful.h"
#include "scalar/drift.h"
#include "scalar/functions.h"
#include "scalar/wide.h"
#endif
