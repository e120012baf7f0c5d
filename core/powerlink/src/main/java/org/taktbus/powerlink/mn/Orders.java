package org.taktbus.powerlink.mn;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;
import org.taktbus.engine.NetworkException;
import org.taktbus.engine.spi.Request;
import org.taktbus.powerlink.frame.NmtCommand;

/** The application's commands, from when they are given until their outcome is known. */
final class Orders {
    /** A request that is looked at once a cycle until it has its outcome. */
    abstract class Order extends Request<@Nullable Void> {
        private final String description;

        /** The node that it failed on, or zero. */
        int failedNode;

        boolean superseded;

        Order(String description) {
            this.description = description;
        }

        abstract void apply(long now);

        abstract boolean hasOutcome();

        @Override
        public final void begin(long now) {
            apply(now);
            open.add(this);
        }

        @Override
        public final @Nullable Void result() {
            if (failedNode != 0) {
                throw new NetworkException(
                        description + " failed: node " + failedNode
                                + (superseded
                                        ? " was given another command meanwhile"
                                        : " is absent or cannot be started; its status says why. The command applies when it is back"));
            }
            return null;
        }

        @Override
        public final String describe() {
            return description;
        }
    }

    private final Roster roster;
    private final Supervisor supervisor;
    private final Publisher publisher;
    private final NmtRequests requests;
    private final ArrayDeque<Order> open = new ArrayDeque<>(Errands.CAPACITY);

    Orders(Roster roster, Supervisor supervisor, Publisher publisher, NmtRequests requests) {
        this.roster = roster;
        this.supervisor = supervisor;
        this.publisher = publisher;
        this.requests = requests;
    }

    void tick() {
        for (int left = open.size(); left > 0; left--) {
            Order order = open.remove();
            if (order.hasOutcome()) {
                order.finish();
            } else {
                open.add(order);
            }
        }
    }

    /** Any thread. */
    Order command(int command, Node[] nodes, String description) {
        int[] goals = new int[nodes.length];
        return new Order(description) {
            @Override
            void apply(long now) {
                for (int i = 0; i < nodes.length; i++) {
                    supervisor.order(nodes[i], command, true, now);
                    goals[i] = nodes[i].goal;
                }
            }

            @Override
            boolean hasOutcome() {
                boolean arrived = true;
                for (int i = 0; i < nodes.length; i++) {
                    Node node = nodes[i];
                    if (NmtCommand.isReset(command)) {
                        arrived &= !roster.commands.isOwed(node.id);
                    } else if (node.goal != goals[i] || (node.told != 0 && !node.step.isPresent())) {
                        failedNode = node.id;
                        superseded = node.goal != goals[i];
                        return true;
                    } else {
                        arrived &= node.step.command == 0 && node.step.state == node.goal;
                    }
                }
                return arrived;
            }
        };
    }

    /** Any thread. */
    Order publish(int service) {
        return new Order("sending " + NmtCommand.name(service)) {
            @Override
            void apply(long now) {
                publisher.publish(service);
            }

            @Override
            boolean hasOutcome() {
                return !publisher.isWaiting(service);
            }
        };
    }

    /** Any thread. */
    Order restart() {
        return new Order("restarting the network") {
            @Override
            void apply(long now) {
                requests.wantRestart();
            }

            @Override
            boolean hasOutcome() {
                return !requests.isRestartWanted();
            }
        };
    }
}
