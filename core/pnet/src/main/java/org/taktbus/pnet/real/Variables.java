package org.taktbus.pnet.real;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Direction;
import org.taktbus.engine.Value;
import org.taktbus.engine.dictionary.Dictionary;
import org.taktbus.engine.dictionary.Entry;
import org.taktbus.engine.dictionary.ObjectAddress;
import org.taktbus.engine.dictionary.ObjectStore;
import org.taktbus.engine.spi.Image;
import org.taktbus.engine.spi.ImageLayout;
import org.taktbus.engine.spi.Members;
import org.taktbus.engine.spi.Offer;
import org.taktbus.engine.spi.RunContext;
import org.taktbus.engine.spi.Slot;
import org.taktbus.pnet.apdu.Instruction;
import org.taktbus.pnet.apdu.Packing;
import org.taktbus.pnet.apdu.RequestApdu;
import org.taktbus.pnet.model.PnetDevice;
import org.taktbus.pnet.model.PnetVariable;

/** The memory of one node, with each value as it is on the wire, and its ties to the process image. */
public final class Variables {
    private static final int ID_BITS = 0xFF_FFFF;

    /** Keeps the fault flags' keys apart from those of the members. */
    private static final long FAULT_KEYS = 1L << 40;

    private final ObjectStore store;
    private final Variable[] variables;
    private final Variable[] produced;
    private final boolean hasOutputs;
    private final Image image;
    private final long freshNanos;

    /** Lays the variables out without gaps, in the order of their identifiers, negative ones last. */
    public Variables(RunContext context, int node, PnetDevice device, long cycleNanos) {
        Map<ObjectAddress, PnetVariable> sorted = new TreeMap<>();
        device.variables().forEach(variable -> sorted.put(ObjectAddress.ofKey(variable.id() & ID_BITS), variable));
        store = new ObjectStore(new Dictionary(sorted.entrySet().stream()
                .map(pair -> entry(pair.getKey(), pair.getValue()))
                .toList()));
        ImageLayout layout = context.layout();
        List<Variable> all = new ArrayList<>();
        for (PnetVariable variable : sorted.values()) {
            all.add(new Variable(
                    variable,
                    store.offset(all.size()),
                    Members.first(layout, node, direction(variable), variable).orElse(null),
                    layout.find(node, Direction.OUTPUT, FAULT_KEYS + variable.id())
                            .orElse(null)));
        }
        variables = all.toArray(Variable[]::new);
        produced = all.stream()
                .filter(variable -> variable.declared.kind() == PnetVariable.Kind.INPUT)
                .toArray(Variable[]::new);
        hasOutputs = all.stream().anyMatch(variable -> variable.declared.kind() == PnetVariable.Kind.OUTPUT);
        image = context.image();
        freshNanos = cycleNanos * 3 / 2;
    }

    private static Entry entry(ObjectAddress address, PnetVariable variable) {
        Packing packing = new Packing(variable.type());
        Entry entry = Entry.of(
                        address.index(), address.subIndex(), variable.name(), DataType.DOMAIN, Entry.Access.READ_WRITE)
                .withCapacity(packing.size() * variable.capacity());
        return variable.initial()
                .map(value -> entry.withInitial(Value.ofOctets(DataType.DOMAIN, packing.toWire(value))))
                .orElse(entry);
    }

    /** What a device's own handler sees: the controller's inputs are its outputs, each with a flag to mark it faulty. */
    public static List<Offer> offers(PnetDevice device) {
        List<Offer> offers = new ArrayList<>();
        for (PnetVariable variable : device.variables()) {
            if (variable.isPolled()) {
                offers.addAll(Members.offers(variable, direction(variable), variable.id()));
            }
            if (variable.kind() == PnetVariable.Kind.INPUT) {
                offers.add(Offer.of(
                        variable.name() + ":fault", Direction.OUTPUT, DataType.BOOLEAN, FAULT_KEYS + variable.id()));
            }
        }
        return offers;
    }

    private static Direction direction(PnetVariable variable) {
        return variable.kind() == PnetVariable.Kind.INPUT ? Direction.OUTPUT : Direction.INPUT;
    }

    MutableDirectBuffer memory() {
        return store.buffer();
    }

    int largest() {
        return Arrays.stream(variables).mapToInt(Variable::size).max().orElse(0);
    }

    @Nullable
    Variable withId(int id) {
        int slot = store.dictionary().slot((id & ID_BITS) >>> Byte.SIZE, id & 0xFF);
        return slot == Dictionary.ABSENT ? null : variables[slot];
    }

    /** The variable that holds a flat address. A FIFO has none. */
    @Nullable
    Variable at(long address) {
        int low = 0;
        for (int high = variables.length; high - low > 1; ) {
            int middle = (low + high) >>> 1;
            if (variables[middle].start <= address) {
                low = middle;
            } else {
                high = middle;
            }
        }
        Variable found = low < variables.length ? variables[low] : null;
        return found != null && found.fifo == null && address >= found.start && address < found.start + found.size()
                ? found
                : null;
    }

    /** Whether a served request shows a controller at work. For a node with outputs, only their writing does. */
    boolean showsController(@Nullable Variable target, RequestApdu apdu, int responseStatus) {
        return !hasOutputs
                || (target != null
                        && target.declared.kind() == PnetVariable.Kind.OUTPUT
                        && !Instruction.loads(apdu.instruction)
                        && Instruction.of(responseStatus) != Instruction.ERROR);
    }

    /** Hands a value that the network has changed to the handler. */
    void onWritten(Variable variable, long now) {
        Slot slot = variable.slot;
        if (slot != null) {
            variable.packing.unpack(memory(), variable.start, image.buffer(), slot.offset());
            image.refresh(slot.validity(), now + freshNanos);
        }
    }

    /** Takes the values that the handler has set. */
    void takeOutputs() {
        for (Variable variable : produced) {
            Slot slot = variable.slot;
            Slot flag = variable.faultFlag;
            if (slot != null) {
                variable.packing.pack(image.buffer(), slot.offset(), memory(), variable.start);
            }
            variable.dataErrors = flag != null && image.buffer().getByte(flag.offset()) != 0
                    ? Instruction.ACTUAL_ERROR | Instruction.HISTORICAL_ERROR
                    : variable.dataErrors & Instruction.HISTORICAL_ERROR;
        }
    }
}
