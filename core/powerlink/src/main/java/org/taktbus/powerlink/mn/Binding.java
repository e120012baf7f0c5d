package org.taktbus.powerlink.mn;

import org.taktbus.engine.spi.Slot;

/**
 * A variable's bits in a payload.
 *
 * @param frame for an input, the node whose PRes has it; for an output, the node whose PReq has it, or 240 for the
 *     managing node's own PRes
 */
public record Binding(Slot slot, int frame, int bitOffset, int bits) {}
