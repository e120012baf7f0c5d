package org.taktbus.engine;

/** Names a link without opening it. */
@FunctionalInterface
public interface LinkProvider {
    /**
     * Opens the link for the frames that a protocol asks for.
     *
     * @throws TaktException naming the cause and the remedy
     */
    Link open(FrameFilter filter);
}
