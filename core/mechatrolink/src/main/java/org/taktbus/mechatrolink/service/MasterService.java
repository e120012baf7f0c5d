package org.taktbus.mechatrolink.service;

import java.util.List;
import org.taktbus.engine.Pending;

/**
 * A C1 master's commands. Any thread but the cycle's. A node's commands run in order and are never repeated by Takt: one
 * that an error cuts off fails, and may or may not have run. A refused one fails with a {@link CommandException}.
 * Parameters, memory and device information are reached through {@code Network.read} and {@code write}.
 */
public interface MasterService {
    /**
     * Sends any asynchronous command, and gives the whole response.
     *
     * @param pdu the PDU from its code on; zeros fill it up, and Takt sets the watchdog and cmd_id
     */
    Pending<byte[]> execute(int node, byte[] pdu);

    /** The same for a sub-command; both it and the result start at the sub-command's code. */
    Pending<byte[]> executeSub(int node, byte[] subCommand);

    /** CONFIG: mode 0 puts the parameters in force; in the enhanced form 1 stores them all and 2 restores the factory's. */
    Pending<Void> configure(int node, int mode);

    /** ALM_RD: the codes of the present alarms and warnings, read as 16-bit numbers. */
    Pending<List<Integer>> alarms(int node);

    /** ALM_RD: the codes of earlier alarms, newest first. Enhanced form only. */
    Pending<List<Integer>> alarmHistory(int node);

    /** ALM_CLR for the present alarms and warnings. */
    Pending<Void> clearAlarms(int node);

    /** ALM_CLR for the history. Enhanced form only. */
    Pending<Void> clearAlarmHistory(int node);

    /**
     * POSING: starts a servo's own move, in the drive's units, and is done once the drive has taken it. The layout is
     * unverified, so the node's description must allow it.
     */
    Pending<Void> posing(int node, int position, int speed, int acceleration);

    /** FEED: starts a servo's own run at a signed speed; 0 ends it. Unverified, as {@link #posing} is. */
    Pending<Void> feed(int node, int speed, int acceleration);

    /** Releases a node's connection and leaves the node STOPPED. A servo switches off. */
    Pending<Void> disconnect(int node);

    /** Lets a disconnected node boot again. */
    Pending<Void> connect(int node);
}
