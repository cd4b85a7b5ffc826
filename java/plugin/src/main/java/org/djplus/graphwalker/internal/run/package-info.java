/** A suite under way: its route, its tests and its end. Not an API: it changes with any release. */
package org.djplus.graphwalker.internal.run;
