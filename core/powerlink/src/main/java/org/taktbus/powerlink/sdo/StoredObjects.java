package org.taktbus.powerlink.sdo;

import org.agrona.DirectBuffer;
import org.taktbus.engine.dictionary.ObjectStore;

/** Serves a store as it is, under the access rights, sizes and limits of its entries. */
public class StoredObjects implements SdoObjects {
    private final ObjectStore store;

    /** Serves this store. */
    public StoredObjects(ObjectStore store) {
        this.store = store;
    }

    @Override
    public final ObjectStore store() {
        return store;
    }

    @Override
    public int beforeRead(int slot) {
        return store.dictionary().entry(slot).access().readable() ? SdoAbort.NONE : SdoAbort.WRITE_ONLY;
    }

    @Override
    public int write(int slot, DirectBuffer source, int offset, int length, long now) {
        int code = check(slot, source, offset, length);
        if (code == SdoAbort.NONE) {
            store.put(slot, source, offset, length);
        }
        return code;
    }

    /** The abort code that a write would get, or zero. */
    protected final int check(int slot, DirectBuffer source, int offset, int length) {
        return switch (store.check(slot, source, offset, length)) {
            case OK -> SdoAbort.NONE;
            case NOT_WRITABLE -> SdoAbort.READ_ONLY;
            case TOO_SHORT -> SdoAbort.TOO_SHORT;
            case TOO_LONG -> SdoAbort.TOO_LONG;
            case TOO_LOW -> SdoAbort.TOO_LOW;
            case TOO_HIGH -> SdoAbort.TOO_HIGH;
        };
    }
}
