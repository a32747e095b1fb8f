# The sweep of docs/scenarios.md on two local ranks, against one rank and the page's optima.
page=docs/scenarios.md
heading="A sweep over MPI ranks"
enter mpi
cp "$root"/c_examples/* .

excerpt=$(block $page "$heading" c)
case $(cat scenarios.c) in *"$excerpt"*) ;; *) fail "the code in $page is not from scenarios.c" ;; esac

. "$root/tests/package/open-mpi.env"
prints $page "$heading" follow $page "$heading"

build -DCMAKE_C_FLAGS="-pedantic -Wall -Wextra -Werror"
mpirun -n 1 build/scenarios >serial
sed 's/^ranks: 2$/ranks: 1/' actual | diff - serial || fail "two ranks and one disagree"
