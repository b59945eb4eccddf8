#include "core/project/file_kind.h"

#include "core/base/files.h"
#include "core/base/samples.h"
#include "core/data/file_start.h"
#include "core/signal/reader.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace swarf::test {

TEST(FileKind, IsToldFromTheContents) {
    const TempDir folder;
    const auto kind_of = [&](std::string_view text) { return sortFile(folder.write("file.txt", text)).kind; };
    EXPECT_EQ(kind_of("Speed (rpm),Thrust (N)\n600,900\n800,950\n"), FileKind::Table);
    EXPECT_EQ(kind_of("X (mm),Y (mm),Diameter (mm)\n1,2,6\n30,2,6\n"), FileKind::Holes);
    EXPECT_EQ(kind_of("M48\nMETRIC\nT1C0.8\n%\nT1\nX1.0Y2.0\nM30\n"), FileKind::Holes);
    EXPECT_EQ(kind_of("G21 G90\nT1 M6\nS900 M3\nG81 X1 Y2 Z-5 R2 F80\nG80\nM30\n"), FileKind::Program);
    EXPECT_EQ(kind_of(R"({"control": "fanuc"})"), FileKind::Machine);
    EXPECT_EQ(sortFile(sampleRecordingPath()).kind, FileKind::Recording);
    EXPECT_EQ(sortFile(samplePath("flange-60.json")).kind, FileKind::Job);
    EXPECT_THAT(errorOf([&] { kind_of(R"({"a": 1})"); }), mentions("file.txt", "is not a project"));
    EXPECT_THAT(errorOf([&] { sortFile(folder / "absent.csv"); }), mentions("absent.csv", "No such file"));
}

TEST(FileKind, AJobOpensAsOnTheCommandLine) {
    const TempDir folder;
    const std::string job = readFile(samplePath("flange-60.json"));
    std::string utf16 = "\xFF\xFE";
    for (const char letter : job) utf16 += {letter, '\0'};
    EXPECT_EQ(sortFile(folder.write("job.txt", utf16)).kind, FileKind::Job);
    EXPECT_EQ(sortFile(folder.write("job.txt", "\xEF\xBB\xBF\r\n" + job)).kind, FileKind::Job);
    EXPECT_THAT(errorOf([&] { sortFile(folder.write("job.json", "{\"name\": \"Geh\xE4use\", \"drill\": {}}")); }),
                mentions("as UTF-8"));
}

// What follows the start would be refused, if it were read.
TEST(FileKind, NeedsOnlyTheStartOfAProjectOrATable) {
    const TempDir folder;
    EXPECT_EQ(sortFile(folder.write("a.json", "{\n  \"swarf\": \"project\", ]")).kind, FileKind::Project);
    std::string holes = "X (mm),Y (mm)\n";
    for (int i = 0; holes.size() < kFileStartBytes; ++i) holes += fmt::format("{}.5,{}\n", i * 37 % 500, i % 300);
    EXPECT_EQ(sortFile(folder.write("a.csv", holes + "1,\"2\n")).kind, FileKind::Holes);
}

TEST(FileKind, OtherPeoplesFilesGoToTheirPages) {
    SKIP_WITHOUT_OUTSIDE_FILES();
    for (const auto& [folder, kind] :
         {std::pair{"tables", FileKind::Table}, {"patterns", FileKind::Holes}, {"signals", FileKind::Recording}}) {
        for (const auto& file : std::filesystem::directory_iterator(outsidePath(folder))) {
            const bool is_summary = file.path().filename() == "nine-holes-reported.csv";
            EXPECT_EQ(sortFile(file).kind, is_summary ? FileKind::Table : kind) << file;
        }
    }
}

}  // namespace swarf::test
