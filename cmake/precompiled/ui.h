#include <qcustomplot.h>

#include "core.h"
