// Solves the minimum-cost flow on standard input, in the DIMACS format, by LEMON's network simplex.
// Prints the cost, and the CPU seconds of the solver alone.

#include <ctime>
#include <iostream>

#include <lemon/dimacs.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

int main() {
    using Graph = lemon::SmartDigraph;
    Graph graph;
    Graph::ArcMap<int> lower(graph), capacity(graph), cost(graph);
    Graph::NodeMap<int> supply(graph);
    lemon::readDimacsMin(std::cin, graph, lower, capacity, cost, supply);

    const std::clock_t began = std::clock();
    lemon::NetworkSimplex<Graph> simplex(graph);
    if (simplex.upperMap(capacity).costMap(cost).supplyMap(supply).run() != simplex.OPTIMAL) {
        std::cerr << "LEMON finds no cheapest flow\n";
        return 1;
    }
    const double seconds = static_cast<double>(std::clock() - began) / CLOCKS_PER_SEC;
    std::cout << simplex.totalCost<long long>() << ' ' << seconds << '\n';
}
