#include "ui/widgets/quantity_box.h"

#include <QApplication>
#include <QTest>
#include <QToolTip>

#include "tests/ui/support/driver.h"
#include "ui/widgets/display_units.h"
#include "ui/widgets/layouts.h"

namespace swarf::test {

class QuantityBoxTest : public testing::Test {
protected:
    QuantityBoxTest() {
        box->setObjectName("feed");
        showPage(*form);
    }

    ui::QuantityBox* box = new ui::QuantityBox("mm/min", 0, 5000, 100);
    std::unique_ptr<QWidget> form{ui::row({box})};
};

TEST_F(QuantityBoxTest, ShowsAndTakesInchesButKeepsItsOwnUnit) {
    ui::DisplayUnits::instance().setSystem(UnitSystem::Inch);
    EXPECT_EQ(box->text(), "3.937 in/min");
    box->interpretText();
    EXPECT_EQ(box->value(), 100);
    type(*form, "feed", "10");
    EXPECT_DOUBLE_EQ(box->value(), 254);
}

TEST_F(QuantityBoxTest, TakesADecimalCommaUnlessItCouldBeThousands) {
    type(*form, "feed", "0,125");
    EXPECT_EQ(box->value(), 0.125);
    type(*form, "feed", "1,200");
    EXPECT_EQ(box->value(), 0.125);
    type(*form, "feed", "9000");
    EXPECT_EQ(box->value(), 0.125);
}

TEST_F(QuantityBoxTest, ConvertsATypedUnitAndSwallowsNoKeystroke) {
    const auto after = [this](const char* keys) {
        box->setValue(100);
        box->selectAll();
        QTest::keyClicks(box, QString(keys) + '\r');
        return box->value();
    };
    EXPECT_DOUBLE_EQ(after("20 ipm"), 508);
    for (const char* unclear : {"20 N", "2O0", "3/8", "1 200", "10-20"}) EXPECT_EQ(after(unclear), 100) << unclear;
    box->setUnit("mm");
    EXPECT_EQ(after("3/8"), 100);
    EXPECT_DOUBLE_EQ(after("3/8 in"), 9.525);
    EXPECT_DOUBLE_EQ(after("1 1/2\""), 38.1);
    ui::DisplayUnits::instance().setSystem(UnitSystem::Inch);
    EXPECT_DOUBLE_EQ(after("3/8"), 9.525);
}

TEST_F(QuantityBoxTest, StepsInProportion) {
    box->stepBy(1);
    EXPECT_DOUBLE_EQ(box->value(), 110);
    box->setValue(0.3);
    box->stepBy(-1);
    EXPECT_DOUBLE_EQ(box->value(), 0.29);
}

TEST_F(QuantityBoxTest, SaysWhyAValueWasNotTaken) {
    type(*form, "feed", "9000");
    EXPECT_EQ(QToolTip::text(), "9000 was not taken: give 0 to 5000 mm/min.");
}

TEST_F(QuantityBoxTest, TypingAfterAClickReplacesTheWordsForNoValue) {
    box->setSpecialValueText("not set");
    box->setValue(0);
    QFocusEvent click(QEvent::FocusIn, Qt::MouseFocusReason);
    QApplication::sendEvent(box, &click);
    settle(*form);
    QTest::keyClicks(box, "15\r");
    EXPECT_EQ(box->value(), 15);
}

TEST_F(QuantityBoxTest, ItsSliderGivesValuesThatAreRoundAsShown) {
    QSlider* slider = box->makeSlider("slider", 50, 260);
    form->layout()->addWidget(slider);
    ui::DisplayUnits::instance().setSystem(UnitSystem::Inch);
    slider->setValue(slider->maximum() / 2);
    EXPECT_EQ(box->text(), "6.1 in/min");
    box->showValue(260);
    EXPECT_EQ(slider->value(), slider->maximum());
}

}  // namespace swarf::test
