package org.taktbus.pnet;

/**
 * The application layer of IEC 61158 Type 4 on Takt's own Ethernet carrier. It talks to other Takt nodes, not to
 * commercial P-NET devices.
 *
 * {@snippet :
 * PnetDevice tank = PnetDevice.of(PnetVariable.input(0x12, "Level", ValueType.of(DataType.REAL32)));
 * NetworkPlan plan = Pnet.controller().cycle(Duration.ofMillis(10)).node(5, tank).onNodeLoss(LossPolicy.STOP_ALL);
 * }
 */
public final class Pnet {
    private Pnet() {}

    /** A controller that polls its nodes, and offers {@link org.taktbus.pnet.service.PnetClient}. */
    public static ControllerBuilder controller() {
        return new ControllerBuilder();
    }

    /** One or more devices and gateways, played on one link. */
    public static DevicesBuilder devices() {
        return new DevicesBuilder();
    }
}
