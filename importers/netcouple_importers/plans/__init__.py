"""Files about a system of networks: couplings, sites, capacities and traffic."""
