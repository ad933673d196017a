#include "kinds.h"

extern "C" double other_root(double x) {
    return root(x);
}
