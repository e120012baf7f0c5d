/** What the commands that run a network share: their options, the watch while it runs, and the closing report. */
package org.taktbus.cli.live;
