#include "tests.h"
#include "ui.h"
