package org.taktbus.rapienet;

/**
 * The services of IEC 61158 Type 21 in Takt's own encoding and on its own Ethernet carrier. It talks to other Takt
 * nodes, not to commercial RAPIEnet devices.
 *
 * {@snippet :
 * RapienetDevice sensor = RapienetDevice.builder(Identity.of(0, 1))
 *         .object(RapienetObject.of(0x2000, "Speed", ValueType.of(DataType.REAL32)))
 *         .transmit(Pdo.timerBased(1, "Speed"))
 *         .build();
 * NetworkPlan plan = Rapienet.controller().cycle(Duration.ofMillis(1)).node(1, sensor).onNodeLoss(LossPolicy.STOP_ALL);
 * }
 */
public final class Rapienet {
    private Rapienet() {}

    /** Node 0, which subscribes to its devices' TPDOs, publishes their RPDOs, and is a client of each. */
    public static ControllerBuilder controller() {
        return new ControllerBuilder();
    }

    /** One or more devices, played on one link. */
    public static DevicesBuilder devices() {
        return new DevicesBuilder();
    }
}
