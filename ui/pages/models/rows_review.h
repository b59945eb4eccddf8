#pragma once

#include <QLabel>
#include <QPushButton>
#include <memory>
#include <set>

#include "core/models/trained_model.h"
#include "ui/widgets/rows_view.h"

namespace swarf::ui {

/// Each row that a model learned from, suspect ones first, and the rows that it left out with the reason.
class RowsReview : public QWidget {
    Q_OBJECT

public:
    RowsReview();

    /// `table` is null unless the model is up to date with it, since only then do their row numbers agree.
    void showModel(const std::shared_ptr<const TrainedModel>& model, const Table* table);

signals:
    /// All the rows that should now be excluded.
    void exclusionWanted(const std::set<std::size_t>& rows);

private:
    QLabel* left_out_;
    RowsView* rows_;
    QPushButton* exclude_;
    QPushButton* restore_;
    std::vector<std::size_t> listed_rows_;
    std::set<std::size_t> excluded_;
    bool can_edit_ = false;
};

}  // namespace swarf::ui
