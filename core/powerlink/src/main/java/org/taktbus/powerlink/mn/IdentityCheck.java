package org.taktbus.powerlink.mn;

import org.taktbus.powerlink.frame.ErrorCode;
import org.taktbus.powerlink.frame.IdentResponse.Field;

/** The parts of a node's identity, in the order of their lists, 1F84h to 1F88h. */
enum IdentityCheck {
    DEVICE_TYPE(Field.DEVICE_TYPE, ErrorCode.BPO1_DEVICE_TYPE),
    VENDOR_ID(Field.VENDOR_ID, ErrorCode.BPO1_VENDOR_ID),
    PRODUCT_CODE(Field.PRODUCT_CODE, ErrorCode.BPO1_PRODUCT_CODE),
    REVISION_NUMBER(Field.REVISION, ErrorCode.BPO1_REVISION_NO),
    SERIAL_NUMBER(Field.SERIAL_NUMBER, ErrorCode.BPO1_SERIAL_NO);

    final Field field;
    final ErrorCode error;

    IdentityCheck(Field field, ErrorCode error) {
        this.field = field;
        this.error = error;
    }
}
