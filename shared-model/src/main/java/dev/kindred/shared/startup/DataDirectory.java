package dev.kindred.shared.startup;

import dev.kindred.shared.Internal;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The owner-only folder for the embedded database and generated secrets. It is made and locked on first use. */
public final class DataDirectory implements AutoCloseable {
    /** Where client commands find the running server's address. */
    public static final String SERVER_URL = "server-url";
    /** Where client commands find the generated service token. */
    public static final String SERVICE_TOKEN = "service-token";
    /** Where local tools find the embedded database. */
    public static final String DATABASE_URL = "database-url";

    private static final Logger LOG = LoggerFactory.getLogger(DataDirectory.class);
    private static final int SECRET_BYTES = 32;
    private static final SecureRandom RANDOM = new SecureRandom();
    /** What Kindred keeps here, with the drafts that a crash may leave. */
    private static final Pattern OWN_NAME = Pattern.compile(
            "(lock|secret|service-token|server-url|database-(url|password))(\\d+\\.tmp)?|postgres(\\.draft|-\\d+-\\d+)?");
    /** Closing any channel of a file drops the process's lock on it, so a second one must never be opened. */
    private static final Set<Path> LOCKED_HERE = ConcurrentHashMap.newKeySet();

    private final Path root;
    private @Nullable FileChannel lock;

    public DataDirectory(Path root) {
        this.root = root.toAbsolutePath().normalize();
    }

    public static DataDirectory read(Settings settings) {
        return new DataDirectory(settings.get(
                "DATA_DIR",
                "./kindred-data",
                "The embedded database and generated secrets; readable by its owner only.",
                Path::of));
    }

    public Path root() {
        return root;
    }

    /** A path inside the directory, which from now on belongs to this process. */
    public synchronized Path claim(String name) {
        if (lock == null) {
            lock = acquire();
        }
        return root.resolve(name);
    }

    public synchronized boolean isClaimed() {
        return lock != null;
    }

    /** The random secret kept under this name, made now if there is none. */
    public String secret(String name) {
        claim(name);
        return find(name).orElseGet(() -> {
            byte[] random = new byte[SECRET_BYTES];
            RANDOM.nextBytes(random);
            String secret = HexFormat.of().formatHex(random);
            write(name, secret);
            return secret;
        });
    }

    /** Reads a file without claiming the directory, as a client of the running server does. */
    public Optional<String> find(String name) {
        try {
            return Optional.of(Values.fileText(root.resolve(name))).filter(text -> !text.isEmpty());
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw unusable(e);
        }
    }

    /** Writes a whole file durably, or nothing. */
    public void write(String name, String text) {
        Path target = claim(name);
        try {
            Path draft = Files.createTempFile(root, name, ".tmp");
            Files.writeString(draft, text + "\n", StandardOpenOption.WRITE, StandardOpenOption.SYNC);
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw unusable(e);
        }
    }

    private FileChannel acquire() {
        if (!LOCKED_HERE.add(root)) {
            throw inUse();
        }
        try {
            Files.createDirectories(root);
            closeWhatIsOurs();
            FileChannel channel =
                    FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (channel.tryLock() != null) {
                return channel;
            }
            channel.close();
        } catch (IOException e) {
            LOCKED_HERE.remove(root);
            throw unusable(e);
        }
        LOCKED_HERE.remove(root);
        throw inUse();
    }

    /** A folder that holds other things keeps its mode. */
    private void closeWhatIsOurs() throws IOException {
        List<Path> entries;
        try (Stream<Path> listing = Files.list(root)) {
            entries = listing.toList();
        }
        List<Path> ours = entries.stream()
                .filter(entry ->
                        OWN_NAME.matcher(entry.getFileName().toString()).matches())
                .toList();
        for (Path entry : ours) {
            keepPrivate(entry);
        }
        if (entries.isEmpty()) {
            restrict(root, Set.of());
        } else if (ours.size() == entries.size()) {
            keepPrivate(root);
        }
    }

    /**
     * Closes a file or folder that was opened up, as Kubernetes does each time it mounts a volume with an fsGroup. Like
     * PostgreSQL, this accepts a group that may only read, which is an operator's choice for backups.
     */
    @Internal
    public static void keepPrivate(Path path) throws IOException {
        restrict(path, PosixFilePermissions.fromString("rwxr-x---"));
    }

    /** Leaves only the owner's rights, unless the mode is within what is accepted. Another owner's volume stays as it is. */
    private static void restrict(Path path, Set<PosixFilePermission> accepted) throws IOException {
        try {
            Set<PosixFilePermission> mode = new HashSet<>(Files.getPosixFilePermissions(path));
            if (!accepted.containsAll(mode)) {
                mode.retainAll(PosixFilePermissions.fromString("rwx------"));
                Files.setPosixFilePermissions(path, mode);
            }
        } catch (FileSystemException notTheOwner) {
            LOG.debug("{} keeps its mode", path, notTheOwner);
        }
    }

    private StartupFailure inUse() {
        return new StartupFailure("the data directory " + root + " is in use by another Kindred server"
                + find(SERVER_URL).map(url -> " at " + url).orElse("")
                + "; stop it, or set KINDRED_DATA_DIR to another folder");
    }

    private StartupFailure unusable(IOException cause) {
        return new StartupFailure(
                "the data directory " + root + " (KINDRED_DATA_DIR) cannot be used: " + Values.reason(cause), cause);
    }

    @Override
    public synchronized void close() throws IOException {
        if (lock != null) {
            Files.deleteIfExists(root.resolve(SERVER_URL));
            lock.close();
            lock = null;
            LOCKED_HERE.remove(root);
        }
    }
}
