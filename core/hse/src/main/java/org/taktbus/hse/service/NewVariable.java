package org.taktbus.hse.service;

import org.taktbus.engine.ValueType;

/**
 * A variable that a host adds to a device's dictionary.
 *
 * @param index a free one
 * @param name up to 32 characters
 * @param type one whose basic types and structures the device's dictionary has
 */
public record NewVariable(int index, String name, ValueType type) {}
