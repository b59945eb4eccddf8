#pragma once

#include <QLabel>
#include <QPushButton>
#include <string>
#include <vector>

#include "core/job/job.h"
#include "core/nc/program.h"
#include "ui/document/page.h"
#include "ui/widgets/value_form.h"

namespace swarf::ui {

/// The holes, drill, ranges and limits of the current job. Each change is an edit of the document.
class JobForm : public QWidget {
    Q_OBJECT

public:
    JobForm(Page& page, Document& document);

    void showJob(const Job& job);
    /// Where `program` changes drills by sister tools, and the job counts another time.
    void offerChangerTime(const Job& job, const ProgramOptions& program);

private:
    using Form = ValueForm<Job>;

    /// One end of a response's limit.
    struct LimitRow {
        Response response;
        bool least = false;

        bool operator==(const LimitRow&) const = default;
    };

    static std::vector<LimitRow> limitRowsOf(const Job& job);
    QWidget* makeSimpleHoles();
    void addDrillAndRanges();
    void addLimits();
    void addResponseLimit(const LimitRow& line);
    void addMoreSettings();

    Form *basics_, *limits_, *more_;
    QWidget* simple_holes_;
    QLabel *holes_, *process_, *changer_hint_;
    QPushButton* use_changer_;
    double changer_s_ = 0;  // on offer
    std::vector<std::string> wear_names_;
    std::vector<LimitRow> limit_rows_;
};

}  // namespace swarf::ui
