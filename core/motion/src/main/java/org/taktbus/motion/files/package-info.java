/** The axes, groups and cams of a {@code network.toml}, for every protocol. Not API. */
package org.taktbus.motion.files;
