/* Every piece that paste.lua can paste. */
#include "lane.h"

#include "bits.h"
#include "log.h"
#include "power.h"
#include "product.h"
#include "sum.h"
#include "trig.h"

#include LANE_BATCH
