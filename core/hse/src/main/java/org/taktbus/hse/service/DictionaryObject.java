package org.taktbus.hse.service;

import java.util.List;
import java.util.Optional;
import org.taktbus.engine.ValueType;

/**
 * One object of a device's dictionary.
 *
 * @param index its index
 * @param kind what it is
 * @param name empty if it has none
 * @param type of a variable, a list or an event's data, if Takt can hold it; a record's fields are named from 1
 * @param capacity a domain's, in octets; otherwise 0
 * @param members the indexes of a list's variables or a program's domains
 * @param state a domain's or program's as its raw number; 1 for an event that is enabled; otherwise 0
 */
public record DictionaryObject(
        int index, Kind kind, String name, Optional<ValueType> type, long capacity, List<Integer> members, int state) {
    /** The kinds of object. */
    public enum Kind {
        VARIABLE,
        ARRAY,
        RECORD,
        LIST,
        EVENT,
        DOMAIN,
        PROGRAM
    }
}
