package org.taktbus.pnet.real;

import org.jspecify.annotations.Nullable;
import org.taktbus.engine.spi.Slot;
import org.taktbus.pnet.apdu.Instruction;
import org.taktbus.pnet.apdu.Packing;
import org.taktbus.pnet.apdu.Readings;
import org.taktbus.pnet.model.PnetVariable;
import org.taktbus.pnet.service.Attribute;

/** A variable of a running node: its place in the node's memory and in the process image, and its data errors. */
final class Variable {
    final PnetVariable declared;
    final Packing packing;
    final int typeIdentifier;
    final long delayNanos;

    /** Its flat address. */
    final int start;

    final @Nullable Fifo fifo;
    final @Nullable Slot slot;
    final @Nullable Slot faultFlag;
    int dataErrors;

    Variable(PnetVariable declared, int start, @Nullable Slot slot, @Nullable Slot faultFlag) {
        boolean queue = declared.kind() == PnetVariable.Kind.FIFO;
        this.declared = declared;
        this.packing = new Packing(declared.type());
        this.typeIdentifier = queue ? Readings.FIFO_TYPE : Readings.typeIdentifier(declared.type());
        this.delayNanos = declared.delay().toNanos();
        this.start = start;
        this.fifo = queue ? new Fifo(start, packing.size(), declared.capacity()) : null;
        this.slot = slot;
        this.faultFlag = faultFlag;
    }

    int size() {
        return packing.size();
    }

    /** The value of an attribute, or -1 if it has none such. */
    int attribute(Attribute attribute) {
        Fifo queue = fifo;
        if (attribute == Attribute.TYPE_IDENTIFIER) {
            return typeIdentifier;
        } else if (attribute == Attribute.OCTET_LENGTH) {
            return size();
        } else if (attribute == Attribute.READ_ENABLE) {
            return declared.isReadable() ? 1 : 0;
        } else if (attribute == Attribute.WRITE_ENABLE || attribute == Attribute.WRITE_PROTECTED) {
            return declared.isWritable() == (attribute == Attribute.WRITE_ENABLE) ? 1 : 0;
        } else if (queue == null) {
            return -1;
        }
        return switch (attribute) {
            case FIFO_NEXT_IN -> queue.nextIn();
            case FIFO_NEXT_OUT -> queue.nextOut();
            case FIFO_FREE -> queue.free();
            case FIFO_USED -> queue.used();
            case FIFO_REREAD -> queue.reread ? 1 : 0;
            default -> queue.rewrite ? 1 : 0;
        };
    }

    /** The data errors for a response. A fault that is over is reported once more, as historical. */
    int reportErrors() {
        int errors = dataErrors;
        if (!Instruction.hasActualError(errors)) {
            dataErrors = 0;
        }
        return errors;
    }
}
