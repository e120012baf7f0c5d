package org.taktbus.engine.share;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static org.taktbus.engine.share.SharedMemory.AT_CHECKSUM;
import static org.taktbus.engine.share.SharedMemory.AT_COUNTERS;
import static org.taktbus.engine.share.SharedMemory.AT_HEARTBEAT;
import static org.taktbus.engine.share.SharedMemory.AT_MANIFEST_SIZE;
import static org.taktbus.engine.share.SharedMemory.AT_PROCESS;
import static org.taktbus.engine.share.SharedMemory.AT_PROCESS_START;
import static org.taktbus.engine.share.SharedMemory.AT_STATE;
import static org.taktbus.engine.share.SharedMemory.AT_VERSION;
import static org.taktbus.engine.share.SharedMemory.HEADER_SIZE;
import static org.taktbus.engine.share.SharedMemory.MAGIC;
import static org.taktbus.engine.share.SharedMemory.VERSION;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.NetworkException;
import org.taktbus.engine.text.FileErrors;
import org.taktbus.engine.wire.Memory;

/** A driver's file: made private, replaced after a crash, and checked before a program trusts it. */
public final class SharedFile implements AutoCloseable {
    /** A driver that has given no sign of life for this long counts as dead. */
    public static final long SILENCE_LIMIT = TimeUnit.SECONDS.toNanos(1);

    private static final int MOST_COUNTERS = 1 << 20;

    private final Path path;
    private final @Nullable Object identity;
    private final SharedMemory memory;
    private final byte[] header;
    private final byte[] manifest;

    private SharedFile(Path path, SharedMemory memory, byte[] header, byte[] manifest) throws IOException {
        this.path = path;
        this.identity = identity(path);
        this.memory = memory;
        this.header = header;
        this.manifest = manifest;
    }

    /** Makes the file for a driver, in place of one that a dead driver left. */
    public static SharedFile create(Path path, Manifest manifest, int counters) {
        try {
            if (Files.exists(path, NOFOLLOW_LINKS) && !removeIfDead(path)) {
                throw new ConfigurationException(
                        path + ": is in use by a running driver, or is not a driver's file: choose another");
            }
            byte[] encoded = manifest.encode();
            byte[] header = header(encoded, counters);
            int size = SharedMemory.size(manifest, encoded.length, counters);
            return new SharedFile(
                    path,
                    new SharedMemory(allocate(path, header, encoded, size), manifest, encoded.length, counters),
                    header,
                    encoded);
        } catch (IOException e) {
            throw new ConfigurationException(path + ": cannot share the network there: " + FileErrors.reason(e), e);
        }
    }

    private static byte[] header(byte[] manifest, int counters) {
        UnsafeBuffer header = new UnsafeBuffer(new byte[AT_STATE]);
        header.putLong(0, MAGIC, LITTLE_ENDIAN);
        header.putInt(AT_VERSION, VERSION);
        header.putInt(AT_MANIFEST_SIZE, manifest.length);
        header.putInt(AT_COUNTERS, counters);
        header.putInt(AT_CHECKSUM, SharedMemory.checksum(manifest));
        header.putLong(AT_PROCESS, ProcessHandle.current().pid());
        header.putLong(AT_PROCESS_START, startOf(ProcessHandle.current()));
        return header.byteArray();
    }

    private static long startOf(ProcessHandle process) {
        return process.info().startInstant().map(Instant::getEpochSecond).orElse(0L);
    }

    private static UnsafeBuffer allocate(Path path, byte[] header, byte[] manifest, int size) throws IOException {
        Set<StandardOpenOption> options =
                Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.READ, StandardOpenOption.WRITE);
        FileChannel channel = FileChannel.open(path, options, ownerOnly(path, "rw-------"));
        try (channel) {
            // Written out in full: a page that the file system could not supply later would fault in the cycle.
            ByteBuffer content = ByteBuffer.allocate(size).put(0, header).put(HEADER_SIZE, manifest);
            while (content.hasRemaining()) {
                channel.write(content.slice(content.position(), Math.min(content.remaining(), 1 << 16)));
                content.position((int) channel.position());
            }
            return new UnsafeBuffer(
                    channel.map(FileChannel.MapMode.READ_WRITE, 0, size).load());
        } catch (IOException e) {
            Files.deleteIfExists(path);
            throw e;
        }
    }

    /** Attributes that keep a new file or folder to its user, where the file system has them. */
    public static FileAttribute<?>[] ownerOnly(Path path, String permissions) {
        return path.getFileSystem().supportedFileAttributeViews().contains("posix")
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
                }
                : new FileAttribute<?>[0];
    }

    /** Removes a file if it is a driver's and that driver is dead; tells whether it did. */
    public static boolean removeIfDead(Path path) throws IOException {
        Optional<UnsafeBuffer> header = readHeader(path);
        return header.isPresent() && !isAlive(header.get()) && Files.deleteIfExists(path);
    }

    private static Optional<UnsafeBuffer> readHeader(Path path) throws IOException {
        if (!Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS)
                .isRegularFile()) {
            return Optional.empty();
        }
        Memory.checkJvmFlags();
        try (InputStream in = Files.newInputStream(path)) {
            UnsafeBuffer header = new UnsafeBuffer(in.readNBytes(HEADER_SIZE));
            return Optional.of(header)
                    .filter(_ -> header.capacity() == HEADER_SIZE && header.getLong(0, LITTLE_ENDIAN) == MAGIC);
        }
    }

    // The process may be stopped or warming up; the heartbeat may come from another PID namespace.
    private static boolean isAlive(DirectBuffer header) {
        boolean hasProcess = ProcessHandle.of(header.getLong(AT_PROCESS))
                .filter(process -> Math.abs(startOf(process) - header.getLong(AT_PROCESS_START)) <= 1)
                .isPresent();
        long silence = System.nanoTime() - header.getLong(AT_HEARTBEAT);
        return hasProcess || (silence >= 0 && silence < SILENCE_LIMIT);
    }

    /** Maps a driver's file for an attaching program. */
    public static SharedMemory open(Path path) {
        try {
            UnsafeBuffer header =
                    readHeader(path).orElseThrow(() -> new ConfigurationException(path + ": is not a driver's file"));
            if (header.getInt(AT_VERSION) != VERSION) {
                throw new ConfigurationException(path + ": has layout version " + header.getInt(AT_VERSION)
                        + ", and this Takt reads " + VERSION + ": use the driver's release");
            }
            if (removeIfDead(path)) {
                throw new NetworkException(path + ": its driver has died; start it again");
            }
            try (FileChannel channel =
                    FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE, NOFOLLOW_LINKS)) {
                return read(path, new UnsafeBuffer(channel.map(FileChannel.MapMode.READ_WRITE, 0, channel.size())));
            }
        } catch (IOException e) {
            throw new NetworkException(
                    path + ": no driver to attach to: " + FileErrors.reason(e) + "; start one with takt run", e);
        }
    }

    private static SharedMemory read(Path path, UnsafeBuffer memory) {
        try {
            byte[] encoded = new byte[Objects.checkIndex(memory.getInt(AT_MANIFEST_SIZE), memory.capacity())];
            memory.getBytes(HEADER_SIZE, encoded);
            if (SharedMemory.checksum(encoded) != memory.getInt(AT_CHECKSUM)) {
                throw new IOException("wrong checksum");
            }
            return new SharedMemory(
                    memory,
                    Manifest.decode(encoded),
                    encoded.length,
                    Objects.checkIndex(memory.getInt(AT_COUNTERS), MOST_COUNTERS));
        } catch (IOException | IndexOutOfBoundsException | IllegalArgumentException e) {
            throw new ConfigurationException(path + ": is damaged; a running driver mends it within a second", e);
        }
    }

    /** The sections. */
    public SharedMemory memory() {
        return memory;
    }

    /** Writes header and manifest again, in case a program has written over them. */
    public void mend() {
        memory.memory().putBytes(0, header);
        memory.memory().putBytes(HEADER_SIZE, manifest);
    }

    private static @Nullable Object identity(Path path) throws IOException {
        return Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS)
                .fileKey();
    }

    /** Tells attached programs, and removes the file unless it has been replaced. */
    @Override
    public void close() {
        memory.beat(SharedMemory.State.CLOSED);
        try {
            if (Files.exists(path, NOFOLLOW_LINKS) && Objects.equals(identity, identity(path))) {
                Files.delete(path);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
