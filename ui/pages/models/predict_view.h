#pragma once

#include <QLabel>
#include <memory>

#include "ui/forms/setting_form.h"
#include "ui/widgets/banner.h"

namespace swarf::ui {

/// One prediction, with its interval, at a setting that the user types or slides to.
class PredictView : public QWidget {
    Q_OBJECT

public:
    PredictView();

    void showModel(const std::shared_ptr<const TrainedModel>& model);

private:
    void predict();

    std::shared_ptr<const TrainedModel> model_;
    SettingForm* form_;
    QLabel* name_;
    QLabel* value_;
    QLabel* interval_;
    Banner* region_;
};

}  // namespace swarf::ui
