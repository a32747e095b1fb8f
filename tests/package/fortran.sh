# The examples of docs/fortran.md, the module's completeness, and the programs in tests/fortran.
page=docs/fortran.md
start() { enter "$1" && block $page "The module" fortran >app.f90; }
solves() { prints $page "The module" "$@"; }

start fortran-by-hand
follow $page Building
solves ./app

start fortran-find_package
block $page "Fortran 77" fortran >legacy.f
block $page Building cmake >CMakeLists.txt
echo 'add_executable(legacy legacy.f)
target_link_libraries(legacy PRIVATE freepath::fortran)' >>CMakeLists.txt
build
solves build/app
prints $page "Fortran 77" build/legacy

start fortran-add_subdirectory
block $page Building cmake | sed "s|^find_package.*|add_subdirectory(\"$root\" freepath)|" >CMakeLists.txt
build
solves build/app

enter fortran-getting-started
block docs/getting-started.md Install text >plan.lp
block docs/getting-started.md Fortran fortran >app.f90
# The page installs under ~/.local.
ln -s "$prefix" .local
objectives=$(HOME=$PWD follow docs/getting-started.md Fortran)
[ "$(printf '%g ' $objectives)" = "36 39 " ] || fail "the Fortran program of docs/getting-started.md prints $objectives"

source=$(pkg-config --variable=fortrandir freepath)

enter fortran-wider-defaults
block $page "Fortran 77" fortran >legacy.f
for flags in -fdefault-real-8 "-fdefault-real-8 -fdefault-double-8" -fdefault-integer-8; do
    gfortran $flags "$source/freepath.f90" "$source/fpsolv.f90" legacy.f -o legacy $link
    prints $page "Fortran 77" ./legacy
done
block $page "The module" fortran | sed -e 's/double precision/real/' -e 's/d0/./g' >app.f90
gfortran -fdefault-real-8 "$source/freepath.f90" app.f90 -o app $link
solves ./app

enter fortran-strict
strict="gfortran -std=f2003 -pedantic -Wall -Wextra -Werror -fcheck=all,no-array-temps -ffpe-trap=zero,overflow -g"
$strict -c "$source/freepath.f90" "$source/fpsolv.f90"

# Naming everything of the header compiles only if the module has it all.
{
    echo "program complete"
    grep -oE 'freepath_[a-z_0-9]+\(|^#define FREEPATH_[A-Z_0-9]+ ' "$prefix/include/freepath.h" |
        sed -e 's/^#define //' -e 's/($//' -e 's/^/use freepath, only: /'
    echo "end program"
} >complete.f90
[ "$(wc -l <complete.f90)" -gt 90 ] || fail "the header's names were not found"
gfortran -fsyntax-only complete.f90 || fail "the Fortran module lacks a name of the header"

block $page Callbacks fortran >documented.inc
$strict -c "$root/tests/fortran/checks.f90"
for test in model exact branching callbacks factorization driver; do
    $strict -Wno-unused-dummy-argument -I. "$root/tests/fortran/$test.f90" checks.o freepath.o fpsolv.o -o $test $link
    ${FREEPATH_VALGRIND:+valgrind --quiet --error-exitcode=99 --leak-check=full} ./$test || fail "$test.f90 failed"
done
