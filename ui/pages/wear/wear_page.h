#pragma once

#include <memory>
#include <string>

#include "ui/document/page.h"
#include "ui/widgets/field_form.h"

namespace swarf::ui {

class StudyView;
struct ProcessEdit;
struct StudiedProcess;

/// Sets where the current job's wear, forces and Ra come from, and shows the evidence for them.
class WearPage : public Page {
    Q_OBJECT

public:
    explicit WearPage(Document& document);

protected:
    void refresh() override;
    void forgetProject() override;

private:
    bool lacksHoles() const;
    void showFirstSteps();
    void apply(const ProcessEdit& edit);
    void fillForms(const JobEntry& job);
    void study(const std::shared_ptr<const Job>& job);
    void showOutcome();

    FieldForm *sources_ = new FieldForm, *columns_ = new FieldForm, *overrides_ = new FieldForm;
    QWidget *job_row_, *log_sections_;
    Banner* verdict_ = new Banner;
    StudyView* view_;
    QPushButton* next_;

    std::string studied_key_;  // all that the study depends on
    std::shared_ptr<const StudiedProcess> studied_;
    Message problem_;  // why there is no study
    Tone problem_tone_ = Tone::Info;
};

}  // namespace swarf::ui
