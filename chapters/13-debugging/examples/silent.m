#import <Foundation/Foundation.h>
#include <stdio.h>

@interface Screen : NSObject
@property (nonatomic, strong) id delegate;   // id is a reference to any object
@end

@implementation Screen
- (void)dealloc { puts("  dealloc"); }
@end

static void visit(BOOL reportsToItself) {
    Screen *screen = [[Screen alloc] init];
    if (reportsToItself) screen.delegate = screen;
}

int main(void) {
    puts("first visit");
    visit(NO);
    puts("second visit");
    visit(YES);
    puts("no errors");
}
