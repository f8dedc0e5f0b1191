import org.apache.jena.query.QueryExecution;
import org.apache.jena.rdf.model.Literal;

/** Arguments: an endpoint and a SELECT of ?p. Prints the datatype and the text of each value. */
public class JenaClient {
  public static void main(String[] arguments) throws Exception {
    var out = new java.io.PrintStream(System.out, true, "UTF-8");
    try (var execution = QueryExecution.service(arguments[0]).queryString(arguments[1]).build()) {
      execution.execSelect().forEachRemaining(row -> {
        Literal path = row.getLiteral("p");
        out.println(path.getDatatypeURI() + " " + path.getLexicalForm());
      });
    }
  }
}
