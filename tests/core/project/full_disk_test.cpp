#include <sched.h>
#include <sys/mount.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>

#include "core/base/files.h"
#include "core/project/project_file.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace swarf::test {
namespace {

/// A disk of 64 kB that only this process sees, and that goes when it ends.
bool mountSmallDisk(const std::filesystem::path& folder) {
    const std::string user = fmt::format("0 {} 1", ::getuid());
    const std::string group = fmt::format("0 {} 1", ::getgid());
    if (::unshare(CLONE_NEWNS) != 0) {
        if (::unshare(CLONE_NEWUSER | CLONE_NEWNS) != 0) return false;
        std::ofstream("/proc/self/setgroups") << "deny";
        std::ofstream("/proc/self/uid_map") << user;
        std::ofstream("/proc/self/gid_map") << group;
    }
    return ::mount(nullptr, "/", nullptr, MS_REC | MS_PRIVATE, nullptr) == 0 &&
           ::mount("tmpfs", folder.c_str(), "tmpfs", 0, "size=64k") == 0;
}

void saveUntilTheDiskIsFull(const std::filesystem::path& path) {
    Project project;
    project.addTable({.columns = {{.name = "Thrust", .numbers = {250}}}});
    writeProject(path, project);
    const std::string old_bytes = readFile(path);
    project.addTable({.columns = {{.name = "Thrust", .numbers = std::vector(50'000, 250.5)}}});
    EXPECT_THAT(errorOf([&] { writeProject(path, project); }), mentions("No space left", "Nothing was changed"));
    EXPECT_EQ(readFile(path), old_bytes);
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(path.parent_path()), {}), 1);
}

}  // namespace

TEST(FullDisk, LeavesTheOldProjectWholeAndNoLitter) {
    constexpr int kNoDisk = 77;
    const TempDir folder;
    const pid_t child = ::fork();
    ASSERT_GE(child, 0);
    if (child == 0) {
        if (!mountSmallDisk(folder.path())) std::_Exit(kNoDisk);
        EXPECT_NO_THROW(saveUntilTheDiskIsFull(folder / "shop.swarf"));
        std::_Exit(HasFailure() ? 1 : 0);
    }
    int status = -1;
    ::waitpid(child, &status, 0);
    if (WEXITSTATUS(status) == kNoDisk) GTEST_SKIP() << "needs the right to mount a disk in a namespace of its own";
    EXPECT_EQ(status, 0);
}

}  // namespace swarf::test
