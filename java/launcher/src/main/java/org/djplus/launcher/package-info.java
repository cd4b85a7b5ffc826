/** The {@code gw} command: GraphWalker's command line, with djplus in front of it. It is no API. */
package org.djplus.launcher;
