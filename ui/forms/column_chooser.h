#pragma once

#include <QComboBox>
#include <string>
#include <vector>

#include "ui/document/document.h"
#include "ui/forms/check_list.h"

namespace swarf::ui {

/// The current table, one response and some inputs. It starts from the roles of the columns, and again whenever they
/// change.
class ColumnChooser : public QWidget {
    Q_OBJECT

public:
    explicit ColumnChooser(Document& document);

    /// Call it from the page's refresh.
    void showTable(const TableEntry& entry);
    /// The next showTable starts from the roles again.
    void forgetTable() { table_id_ = kNoEntry; }
    /// Columns that the table lacks are passed over.
    void choose(const std::string& response, const std::vector<std::string>& inputs);

    /// Headers, with their units. The response is empty if no column holds numbers.
    std::string response() const;
    std::vector<std::string> inputs() const;

signals:
    void changed();

private:
    void fillInputs();

    QComboBox* response_;
    CheckList* inputs_;
    EntryId table_id_ = kNoEntry;
    Table headings_;  // the columns without their cells
    std::vector<bool> ticked_;
};

}  // namespace swarf::ui
