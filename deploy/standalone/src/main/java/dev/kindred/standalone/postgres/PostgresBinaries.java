package dev.kindred.standalone.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.kindred.shared.startup.DataDirectory;
import dev.kindred.shared.startup.Settings;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.net.URL;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.io.file.PathUtils;
import org.tukaani.xz.XZInputStream;

/** PostgreSQL's programs for this platform, unpacked from zonky's archives into the user's cache on first use. */
public final class PostgresBinaries {
    static final String MAJOR_VERSION = "17";

    private final Path home;
    private final Launcher launcher;

    private PostgresBinaries(Path home, Launcher launcher) {
        this.home = home;
        this.launcher = launcher;
    }

    /** @param fallback where to unpack if the user has no cache folder that can be written */
    public static PostgresBinaries unpack(Path fallback) throws IOException {
        boolean root = "root".equals(System.getProperty("user.name")) && isLinux();
        return unpack(
                fallback, root ? Launcher.forRoot(requireNonNullElse(System.getenv("PATH"), "")) : Launcher.DIRECT);
    }

    static PostgresBinaries unpack(Path fallback, Launcher launcher) throws IOException {
        URL archive = archive();
        // The archive's size tells one release from the next without reading it.
        String name =
                "postgres-" + MAJOR_VERSION + "-" + archive.openConnection().getContentLengthLong();
        Path home = cacheFolder().orElse(fallback).resolve(name);
        if (!Files.isDirectory(home)) {
            Path draft = Files.createTempDirectory(home.getParent(), name);
            extract(archive, draft);
            try {
                Files.move(draft, home, StandardCopyOption.ATOMIC_MOVE);
            } catch (FileSystemException anotherServerWasFirst) {
                PathUtils.deleteDirectory(draft);
            }
        }
        DataDirectory.keepPrivate(home);
        return new PostgresBinaries(home, launcher);
    }

    Launcher launcher() {
        return launcher;
    }

    /** Runs one of the programs to its end, and fails with what it printed. */
    void run(String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(launcher.prefix());
        command.add(home.resolve("bin").resolve(program).toString());
        command.addAll(List.of(arguments));
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true);
        builder.environment()
                .keySet()
                .removeIf(name -> name.startsWith("PG") || name.startsWith("LC_") || name.startsWith(Settings.PREFIX));
        builder.environment().put("LC_ALL", "C");
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(program + " failed: " + output + advice(output));
        }
    }

    private static String advice(String output) {
        if (output.contains("could not look up effective user ID")) {
            return "; run Kindred as a user that /etc/passwd names, which in Kindred's image is 10001";
        }
        return output.contains("as root") ? "; run Kindred as a user other than root" : "";
    }

    private static URL archive() throws IOException {
        String system = System.getProperty("os.name");
        String processor = System.getProperty("os.arch");
        String platform = (isLinux() ? "linux" : system.startsWith("Mac") ? "darwin" : system) + "-"
                + switch (processor) {
                    case "amd64", "x86_64" -> "x86_64";
                    case "aarch64", "arm64" -> "arm_64";
                    default -> processor;
                };
        URL archive = PostgresBinaries.class.getResource("/postgres-" + platform + ".txz");
        if (archive == null) {
            throw new IOException("there is none for " + system + " on " + processor + "; set KINDRED_DATABASE_URL");
        }
        return archive;
    }

    private static boolean isLinux() {
        return System.getProperty("os.name").startsWith("Linux");
    }

    private static Optional<Path> cacheFolder() {
        Path cache = Path.of(
                requireNonNullElse(System.getenv("XDG_CACHE_HOME"), System.getProperty("user.home") + "/.cache"));
        try {
            return cache.isAbsolute()
                    ? Optional.of(Files.createDirectories(cache.resolve("kindred")))
                            .filter(Files::isWritable)
                    : Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private static void extract(URL archive, Path target) throws IOException {
        try (TarArchiveInputStream tar =
                new TarArchiveInputStream(new XZInputStream(new BufferedInputStream(archive.openStream())))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                Path file = entry.resolveIn(target);
                Files.createDirectories(entry.isDirectory() ? file : file.getParent());
                if (entry.isSymbolicLink()) {
                    Files.createSymbolicLink(file, Path.of(entry.getLinkName()));
                } else if (entry.isFile()) {
                    Files.copy(tar, file);
                    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
                }
            }
        }
    }
}
