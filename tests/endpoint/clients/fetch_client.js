// Arguments: an endpoint and a SELECT of ?p. Prints the datatype and the text of each value.

const { SparqlEndpointFetcher } = require("fetch-sparql-endpoint");

async function main(endpoint, query) {
  for await (const { p } of await new SparqlEndpointFetcher().fetchBindings(endpoint, query)) {
    console.log(p.datatype.value, p.value);
  }
}

main(...process.argv.slice(2));
