#pragma once

#include <QLabel>
#include <string>

#include "core/job/job.h"
#include "ui/plots/plot.h"
#include "ui/widgets/quantity_box.h"

namespace swarf::ui {

/// The job's limit on a wear type or a response.
ResponseLimit limitOn(const Job& job, const std::string& quantity);

/// One drill from new, at a speed and feed of the user's choice.
class LifeView : public QWidget {
public:
    LifeView();

    /// False if the process does not give this quantity.
    bool showQuantity(const BuiltProcess& built, const Job& job, const std::string& quantity);

private:
    void draw();
    void drawLife();

    BuiltProcess built_;
    Wear worn_out_mm_{};
    ResponseLimit limit_;
    std::string quantity_;
    bool set_by_user_ = false;
    QuantityBox *rpm_, *feed_, *depth_;
    QLabel* remark_;
    Plot* plot_ = new Plot;
};

}  // namespace swarf::ui
