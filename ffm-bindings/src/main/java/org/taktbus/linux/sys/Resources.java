package org.taktbus.linux.sys;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.agrona.CloseHelper;

/** What one link has acquired, released last first. */
public final class Resources implements AutoCloseable {
    private final Deque<AutoCloseable> held = new ArrayDeque<>();

    /** Builds something that takes over the resources it acquires; if that fails, they are released. */
    public static <T> T build(Function<Resources, T> builder) {
        Resources resources = new Resources();
        try {
            return builder.apply(resources);
        } catch (RuntimeException | Error e) {
            resources.close();
            throw e;
        }
    }

    public synchronized <T extends AutoCloseable> T add(T resource) {
        held.push(resource);
        return resource;
    }

    @Override
    public synchronized void close() {
        List<AutoCloseable> all = List.copyOf(held);
        held.clear();
        CloseHelper.closeAll(all);
    }
}
