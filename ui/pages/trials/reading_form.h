#pragma once

#include <QComboBox>
#include <QFormLayout>
#include <QSpinBox>

#include "core/data/import_preview.h"

namespace swarf::ui {

/// How a file is cut into cells. Each field starts on "Automatic", and shows what that came to.
class ReadingForm : public QWidget {
    Q_OBJECT

public:
    explicit ReadingForm(const ImportOptions& options);

    /// Sets every option but the sheet and the column choices.
    void applyTo(ImportOptions& options) const;
    void showGuesses(const ImportPreview& preview);

signals:
    void changed();

private:
    QComboBox* addChoice(const QString& label, const QString& name, const QList<std::pair<QString, QString>>& items,
                         const QString& value);
    QSpinBox* addLineBox(const QString& label, const QString& name, int least, std::optional<std::size_t> value);

    QFormLayout* form_;
    QComboBox *encoding_, *separator_, *decimal_, *direction_;
    QSpinBox *first_line_, *header_lines_, *last_line_;
};

}  // namespace swarf::ui
