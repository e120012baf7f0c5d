package org.taktbus.rapienet.service;

import org.taktbus.engine.Value;

/**
 * An entry of a Write. An OCTET_STRING value writes any part of any object.
 *
 * @param offset octets from the object's start
 */
public record ObjectData(int id, int offset, Value value) {}
