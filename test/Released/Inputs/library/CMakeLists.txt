cmake_minimum_required(VERSION 3.20)
project(Counter CXX)

find_package(Hornbeam REQUIRED)
add_executable(counter Counter.cpp)
target_link_libraries(counter PRIVATE Hornbeam::Horn)
