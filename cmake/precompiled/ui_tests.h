#include <QTest>

#include "tests.h"
#include "ui.h"
