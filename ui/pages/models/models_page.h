#pragma once

#include <filesystem>
#include <set>

#include "core/models/trained_model.h"
#include "ui/document/page.h"

namespace swarf::ui {

class ColumnChooser;
class ExpertForm;
class ModelView;

/// Trains models of the project's tables, and shows how far each can be trusted.
class ModelsPage : public Page {
    Q_OBJECT

public:
    explicit ModelsPage(Document& document);

    /// Adds a saved model to the project, or shows why it cannot.
    void openFile(const std::filesystem::path& path);

private:
    void refresh() override;
    void forgetProject() override;

    QWidget* makeControls();
    QWidget* makeResults();
    void showDepartures();
    void showCurrentModel();

    FitRequest requestInForm() const;
    void train(EntryId table, const FitRequest& request, EntryId replaced);
    void trainAgain();
    void compare();
    void keep(const TrainedModel& model, EntrySource table, EntryId replaced);
    void exclude(const std::set<std::size_t>& rows);
    void askToOpen();
    void askToSave();

    ColumnChooser* columns_;
    ExpertForm* expert_;
    ModelView* view_;
    Banner* stale_;
    QLabel* departures_;
    QWidget* training_ = nullptr;
    QWidget* no_table_ = nullptr;
    QWidget* model_bar_ = nullptr;
    QWidget* invitation_ = nullptr;

    EntryId shown_table_ = kNoEntry;
    EntryId shown_model_ = kNoEntry;
    EntrySource compared_;  // the table that the comparison on show was made from
};

}  // namespace swarf::ui
