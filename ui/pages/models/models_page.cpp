#include "ui/pages/models/models_page.h"

#include <nlohmann/json.hpp>

#include "core/models/model_kinds.h"
#include "ui/document/entry_chooser.h"
#include "ui/forms/column_chooser.h"
#include "ui/pages/models/comparison_view.h"
#include "ui/pages/models/expert_form.h"
#include "ui/pages/models/model_view.h"
#include "ui/widgets/choices.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/layouts.h"

namespace swarf::ui {
namespace {

std::string nameOfModel(const TrainedModel& model) {
    const std::string& kind = model.request().kind;
    return kind == "auto" ? model.target().name : model.target().name + ", " + modelKind(kind).label;
}

}  // namespace

ModelsPage::ModelsPage(Document& document)
    : Page(document),
      columns_(new ColumnChooser(document)),
      expert_(new ExpertForm),
      view_(new ModelView),
      stale_(new Banner),
      departures_(hintLabel()) {
    stale_->setObjectName("outOfDate");
    QWidget* controls = makeControls();
    setBody(controlsBeside(controls, makeResults(), 290));
    connect(expert_, &ExpertForm::changed, this, &ModelsPage::showDepartures);
    connect(view_, &ModelView::exclusionWanted, this, &ModelsPage::exclude);
    connect(&view_->comparison(), &ComparisonView::modelWanted, this,
            [this](const TrainedModel& model) { attempt([&] { keep(model, compared_, kNoEntry); }); });
}

QWidget* ModelsPage::makeControls() {
    const auto train_from_form = [this] { attempt([this] { train(shown_table_, requestInForm(), kNoEntry); }); };
    training_ = column({columns_, mainButton(tr("Train the &model"), "train", train_from_form),
                        button(tr("&Compare all kinds"), "compare", [this] { attempt([this] { compare(); }); }),
                        departures_, new FoldingSection(tr("Expert settings"), expert_)});
    no_table_ = plainLabel(tr("To train another model, open a table on the Trials page."));
    return column(
        {training_, no_table_, nullptr, button(tr("Open a model file…"), "openModel", [this] { askToOpen(); })});
}

QWidget* ModelsPage::makeResults() {
    auto* chooser = new EntryChooser(document(), EntryChooser::Kind::Models);
    chooser->setObjectName("model");
    const auto remove = [this] {
        attempt([this] {
            document().edit(tr("Remove model"), [this](Project& project) { project.remove(shown_model_); });
        });
    };
    model_bar_ =
        row({labelFor(tr("Model"), chooser), chooser, button(tr("Save as…"), "saveModel", [this] { askToSave(); }),
             button(tr("Remove"), "removeModel", remove),
             button(tr("Explore it"), "exploreModel", [this] { document().showPage(PageId::Explore); })});
    QLabel* heading = headingLabel(tr("No model yet"), 1.5);
    QLabel* hint =
        plainLabel(tr("Choose the response to predict and tick its inputs, then press Train the model.\n"
                      "Swarf picks the kind of model, and checks it on rows that it did not learn from."));
    heading->setAlignment(Qt::AlignCenter);
    hint->setAlignment(Qt::AlignCenter);
    invitation_ = column({nullptr, heading, hint, nullptr});
    view_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    return column({model_bar_, stale_, view_, invitation_});
}

void ModelsPage::forgetProject() {
    shown_table_ = shown_model_ = kNoEntry;
    compared_ = {};
    view_->comparison().showComparison({});
}

void ModelsPage::refresh() {
    const TableEntry* table = document().currentTable();
    if (!table && !document().currentModel()) {
        return showEmpty(
            tr("No trials to learn from yet"),
            tr("Open a table of trials. A model learns from it how thrust, roughness or wear depend on your settings."),
            {goTo(PageId::Trials, tr("Open a table")), {tr("Open a model file…"), [this] { askToOpen(); }}});
    }
    training_->setVisible(table != nullptr);
    no_table_->setVisible(table == nullptr);
    if (table) {
        columns_->showTable(*table);
        expert_->showTable(*table->value, std::exchange(shown_table_, table->id) != table->id);
        showDepartures();
    }
    const EntryInfo* compared = document().project().find(compared_.id);
    if (!compared || compared->stamp != compared_.stamp) {
        compared_ = {};
        view_->comparison().showComparison({});
    }
    showCurrentModel();
    showBody();
}

void ModelsPage::showDepartures() {
    departures_->setText(expert_->departures());
    departures_->setVisible(!departures_->text().isEmpty());
}

void ModelsPage::showCurrentModel() {
    const ModelEntry* model = document().currentModel();
    const bool has_results = model || compared_.id != kNoEntry;
    model_bar_->setVisible(model != nullptr);
    view_->setVisible(has_results);
    invitation_->setVisible(!has_results);
    stale_->clear();
    if (!model) return view_->showModel(nullptr, nullptr);

    const Project& project = document().project();
    const TableEntry* table = findEntry(project.tables(), model->madeFrom("table"));
    if (std::exchange(shown_model_, model->id) != model->id && table && table->id == shown_table_) {
        columns_->choose(model->value->request().target, model->value->request().inputs);
    }
    const std::optional<std::string> why_stale = project.whyOutOfDate(model->id);
    if (why_stale) {
        stale_->showMessage(Tone::Warning, tr("This model is out of date: %1.").arg(qs(*why_stale)));
        if (table) stale_->offer(tr("Train again"), [this] { attempt([this] { trainAgain(); }); });
    }
    view_->showModel(model->value, table && !why_stale ? table->value.get() : nullptr);
}

FitRequest ModelsPage::requestInForm() const {
    FitRequest request = expert_->request(*document().currentTable()->value);
    request.target = columns_->response();
    request.inputs = columns_->inputs();
    if (request.target.empty()) reject("This table has no column of numbers to predict. Check it on the Trials page.");
    if (request.inputs.empty()) reject("Tick at least one input: a setting that you varied between trials.");
    return request;
}

void ModelsPage::train(EntryId table, const FitRequest& request, EntryId replaced) {
    const Project& project = document().project();
    const TableEntry* entry = findEntry(project.tables(), table);
    if (!entry) reject("The table is no longer in the project.");
    tasks().run(
        tr("Training"),
        [trials = entry->value, request](const Progress& progress) { return trainModel(*trials, request, progress); },
        [this, source = project.source(table), replaced](const TrainedModel& model) { keep(model, source, replaced); });
}

void ModelsPage::trainAgain() {
    const ModelEntry& model = *document().currentModel();
    train(model.madeFrom("table"), model.value->request(), model.id);
}

void ModelsPage::compare() {
    const TableEntry& table = *document().currentTable();
    tasks().run(
        tr("Comparing"),
        [trials = table.value, request = requestInForm()](const Progress& progress) {
            return compareKinds(*trials, request, progress);
        },
        [this, source = document().project().source(table.id)](std::vector<KindComparison> kinds) {
            if (!kinds.front().model) throw InputError(kinds.front().refusal);
            compared_ = source;
            view_->comparison().showComparison(std::move(kinds));
            view_->raiseComparison();
            requestRefresh();
        });
}

/// Training the same thing twice replaces the model rather than adding its twin.
void ModelsPage::keep(const TrainedModel& model, EntrySource table, EntryId replaced) {
    for (const ModelEntry& other : document().project().models()) {
        if (replaced == kNoEntry && other.madeFrom("table") == table.id && other.value->request() == model.request())
            replaced = other.id;
    }
    document().edit(tr("Train model"), [&](Project& project) {
        if (project.find(replaced)) return project.setModel(replaced, model, table);
        replaced = project.addModel(nameOfModel(model), model, table);
    });
    document().makeCurrent(replaced);
    view_->raiseModel();
}

void ModelsPage::exclude(const std::set<std::size_t>& rows) {
    attempt([&] {
        const EntryId id = document().currentModel()->madeFrom("table");
        document().edit(tr("Change the excluded rows"), [&](Project& project) {
            Table table = *findEntry(project.tables(), id)->value;
            table.excluded_rows = rows;
            project.setTable(id, std::move(table));
        });
        trainAgain();
    });
}

void ModelsPage::openFile(const std::filesystem::path& path) {
    banner().clear();
    tasks().run(
        tr("Opening the model"), [path](const Progress&) { return readModel(path); },
        [this](const TrainedModel& model) {
            document().edit(tr("Open model"), [&](Project& project) { project.addModel(nameOfModel(model), model); });
            view_->raiseModel();
        });
}

void ModelsPage::askToOpen() {
    if (const auto path = askFileToOpen(this, tr("Open a model"), tr("Swarf models (*.json);;All files (*)")))
        openFile(*path);
}

void ModelsPage::askToSave() {
    const ModelEntry model = *document().currentModel();
    askAndSaveJson(banner(), tr("Save the model"), qs(model.name), [saved = model.value] { return toJson(*saved); });
}

}  // namespace swarf::ui
