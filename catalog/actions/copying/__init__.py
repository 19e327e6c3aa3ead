"""Copy cataloguing: defining the servers, and searching them."""
