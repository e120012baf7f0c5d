package org.taktbus.examples;

import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.taktbus.engine.BitInput;
import org.taktbus.engine.BitOutput;
import org.taktbus.engine.CycleHandler;
import org.taktbus.engine.DataType;
import org.taktbus.engine.LossPolicy;
import org.taktbus.engine.Network;
import org.taktbus.engine.NetworkPlan;
import org.taktbus.engine.NodePlan;
import org.taktbus.engine.RealInput;
import org.taktbus.engine.RealOutput;
import org.taktbus.engine.Value;
import org.taktbus.engine.ValueType;
import org.taktbus.engine.sim.Simulation;
import org.taktbus.hse.DeviceDescription;
import org.taktbus.hse.Groups;
import org.taktbus.hse.Hse;
import org.taktbus.hse.service.DictionaryObject;
import org.taktbus.hse.service.HostListener;
import org.taktbus.hse.service.HseDevices;
import org.taktbus.hse.service.HseHost;
import org.taktbus.hse.service.RemoteDevice;

/** Type 5: a host gives a new kettle its tag, loads a recipe, starts it, and answers its event. It runs on the simulator. */
public final class Brewery {
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final ValueType REAL = ValueType.of(DataType.REAL32);
    private static final Groups GROUPS = Groups.management("239.255.0.1")
            .withInputs("239.255.0.2")
            .withOutputs("239.255.0.3")
            .withReports("239.255.0.4");
    private static final DeviceDescription KETTLE = DeviceDescription.builder()
            .input(1000, "Temperature", REAL)
            .output(1001, "Heater", ValueType.of(DataType.BOOLEAN))
            .variable(1100, "Volume", REAL)
            .event(1200, "Rested", REAL)
            .domain(1300, "Recipe", 4096)
            .program("Mash", "Recipe")
            .build();

    private Brewery() {}

    /** Runs the example. */
    public static void main(String[] arguments) {
        run(System.out);
    }

    /** The water gains a degree in each cycle that the heater is on. */
    private static CycleHandler heating(NodePlan kettle) {
        BitInput heater = kettle.bitInput("Heater");
        RealOutput temperature = kettle.realOutput("Temperature");
        return cycle ->
                temperature.set(cycle, temperature.get(cycle) + (heater.isFresh(cycle) && heater.get(cycle) ? 1 : 0));
    }

    static void run(PrintStream out) {
        NetworkPlan plant = Hse.devices(GROUPS)
                .node(
                        1,
                        KETTLE,
                        node -> node.address("10.0.0.1").deviceId("ACME-17").unassigned())
                .build();
        NetworkPlan plan = Hse.host(GROUPS)
                .node(1, KETTLE, node -> node.tag("KETTLE").deviceId("ACME-17"))
                .onNodeLoss(LossPolicy.STOP_ALL);
        RealInput temperature = plan.node(1).realInput("Temperature");
        BitOutput heater = plan.node(1).bitOutput("Heater");
        CycleHandler control = cycle -> heater.set(cycle, temperature.isFresh(cycle) && temperature.get(cycle) < 65);

        // On a real network, each plan is opened on Hse.sockets("eth1").
        Simulation simulation = Simulation.stepped(1);
        try (Network devices = plant.open(simulation.port(), heating(plant.node(1)));
                Network network = plan.open(simulation.port(), control)) {
            network.awaitOperational(PATIENCE);
            HseHost host = network.service(HseHost.class);
            RemoteDevice kettle = host.device(1);
            out.println(host.identify("10.0.0.1").await(PATIENCE).tag() + " holds "
                    + kettle.browse().await(PATIENCE).stream()
                            .map(DictionaryObject::name)
                            .toList());

            kettle.write("Volume", Value.of(DataType.REAL32, 500)).await(PATIENCE);
            kettle.download("Recipe", "rest at 65".getBytes(StandardCharsets.US_ASCII))
                    .await(PATIENCE);
            kettle.start("Mash", new byte[0]).await(PATIENCE);
            network.runFor(Duration.ofSeconds(10));
            out.println("it is at " + temperature.get(network.snapshot()) + " degrees");

            BlockingQueue<Integer> events = new LinkedBlockingQueue<>();
            host.setListener(new HostListener() {
                @Override
                public void onEvent(int node, int index, int eventNumber, Value data) {
                    events.add(eventNumber);
                }
            });
            devices.service(HseDevices.class)
                    .device(1)
                    .notifyEvent("Rested", Value.of(DataType.REAL32, 65))
                    .await(PATIENCE);
            network.runFor(Duration.ofSeconds(1));
            for (int number : events) {
                kettle.acknowledge("Rested", number).await(PATIENCE);
                out.println("event " + number + " is acknowledged");
            }
        }
    }
}
