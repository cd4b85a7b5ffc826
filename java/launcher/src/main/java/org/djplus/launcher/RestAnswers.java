package org.djplus.launcher;

import com.sun.jersey.api.core.HttpContext;
import com.sun.jersey.spi.container.ContainerRequest;
import com.sun.jersey.spi.container.ContainerResponse;
import com.sun.jersey.spi.container.ContainerResponseFilter;
import java.util.Optional;
import javax.ws.rs.core.Context;
import org.djplus.graphwalker.internal.run.RunRecord;
import org.graphwalker.restful.Restful;

/** Adds the test's number to each step of the REST service, and the gaps to its last answers. Jersey finds it. */
public final class RestAnswers implements ContainerResponseFilter {
    private final HttpContext call;

    /**
     * Made by Jersey.
     *
     * @param call stands for the call that the current thread serves
     */
    public RestAnswers(@Context HttpContext call) {
        this.call = call;
    }

    @Override
    public ContainerResponse filter(ContainerRequest request, ContainerResponse response) {
        Optional<RunRecord> record = call.getUriInfo().getMatchedResources().stream()
            .filter(Restful.class::isInstance).findFirst()
            .map(service -> ((Restful) service).getMachine()).flatMap(RunRecord::ifPlanned);
        if (record.isPresent() && response.getEntity() instanceof String) {
            String answer = (String) response.getEntity();
            if (request.getPath().matches(".*/getNext/?") && answer.contains("\"currentElementName\":")) {
                response.setEntity(Fields.withTest(answer, record.get()));
            } else if (request.getPath().matches(".*/(hasNext|getStatistics)/?")) {
                response.setEntity(Fields.withGaps(answer, record.get()));
            }
        }
        return response;
    }
}
