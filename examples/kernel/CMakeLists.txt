cmake_minimum_required(VERSION 3.21)
project(rusanov LANGUAGES CXX)

find_package(shoal REQUIRED COMPONENTS kernel)
add_executable(rusanov rusanov.cpp)
target_link_libraries(rusanov PRIVATE shoal::kernel)
