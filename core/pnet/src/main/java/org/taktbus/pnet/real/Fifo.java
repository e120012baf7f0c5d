package org.taktbus.pnet.real;

/** A FIFO variable: a ring of elements in the node's memory, and the attributes of Table 8. */
final class Fifo {
    private final int start;
    private final int elementSize;
    private final int capacity;
    private int nextOut;
    private int used;
    private boolean canReread;
    boolean reread;
    boolean rewrite;

    Fifo(int start, int elementSize, int capacity) {
        this.start = start;
        this.elementSize = elementSize;
        this.capacity = capacity;
    }

    /** Where the element that a write adds goes, or -1 if it is full. After Rewrite it replaces the newest. */
    int add() {
        if (rewrite ? used == 0 : used == capacity) {
            return -1;
        }
        used += rewrite ? 0 : 1;
        rewrite = false;
        // A full ring has overwritten the element that was read last.
        canReread &= used < capacity;
        return place(nextOut + used - 1);
    }

    /** Where the element that a read takes is, or -1 if it is empty. After Reread it is the last one again. */
    int take() {
        if (reread ? !canReread : used == 0) {
            return -1;
        }
        if (!reread) {
            nextOut = (nextOut + 1) % capacity;
            used--;
        }
        reread = false;
        canReread = true;
        return place(nextOut + capacity - 1);
    }

    private int place(int index) {
        return start + index % capacity * elementSize;
    }

    int nextIn() {
        return (nextOut + used) % capacity;
    }

    int nextOut() {
        return nextOut;
    }

    int used() {
        return used;
    }

    int free() {
        return capacity - used;
    }
}
