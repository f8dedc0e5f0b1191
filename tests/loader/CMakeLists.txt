pathfinder_test(loader w3c_suites)
